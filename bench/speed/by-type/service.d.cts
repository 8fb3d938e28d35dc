export declare class Config {}
export declare class Logger {}
export declare class Pool {}
export declare class Service {
  constructor(config: Config, logger: Logger, pool: Pool);
}
