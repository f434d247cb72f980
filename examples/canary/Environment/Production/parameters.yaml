parameters:
  port: 443
  logLevel: warn
  limits:
    workers: 8
