# New features come here first, with more logging to watch them by.
parameters:
  logLevel: info
  enableHttp3: true
