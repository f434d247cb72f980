# The one with the large cache.
parameters:
  limits:
    memoryMb: 4096
