import Container, { component } from "wirefold";

declare const console: { log(text: string): void };

@component({ singleton: true })
class Clock {
  readonly zone = "UTC";
}

@component({ dependencies: ["@Clock"] })
class Alarm {
  constructor(
    readonly clock: Clock,
    readonly time: string,
  ) {}
}

export function misused() {
  // @ts-expect-error: a misspelt wiring field
  @component({ lifetme: "singleton" })
  class Misspelt {
    // @ts-expect-error: it is for classes
    @component({})
    method(): void {}
  }
  return new Misspelt() instanceof Object;
}

const di = new Container().register({ Clock, Alarm });
const alarm = di.create("Alarm", "07:00");
console.log(`${alarm.time} ${alarm.clock.zone} ${alarm.clock === di.create("Clock")}`);
