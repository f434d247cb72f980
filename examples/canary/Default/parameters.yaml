# Every node starts from these.
parameters:
  logLevel: info
  limits:
    workers: 2
    memoryMb: 512
