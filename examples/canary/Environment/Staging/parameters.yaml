parameters:
  logLevel: debug
  enableHttp3: true
