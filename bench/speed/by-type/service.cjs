// A compiled module, for the row that is wired by type. Its types are in the file beside it.
class Config {}
class Logger {}
class Pool {}
class Service {
  constructor(config, logger, pool) {
    this.Config = config;
    this.Logger = logger;
    this.Pool = pool;
  }
}
module.exports = { Config, Logger, Pool, Service };
