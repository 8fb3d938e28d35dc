// This file exports no component, so the scan skips it.
import type { Request } from "express";
import Refusal from "./refusal";

/** Every class that implements this is served. Its result is sent as JSON. */
export interface Route {
  readonly method: "get" | "post";
  readonly path: string;
  handle(request: Request): Promise<unknown>;
}

export function textIn({ body }: Request, field: string): string {
  const value: unknown = body?.[field];
  if (typeof value === "string" && value) return value;
  throw new Refusal(400, `"${field}" must be a string.`);
}

export function amountIn({ body }: Request, field: string): number {
  const value: unknown = body?.[field];
  if (typeof value === "number" && Number.isInteger(value) && value >= 0 && value <= 1e6) return value;
  throw new Refusal(400, `"${field}" must be a whole number from 0 to a million.`);
}
