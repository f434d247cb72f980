formatVersion: 1
# From broad to narrow. Default is always first, and Node last.
scopes: [Environment, Canary]
nodes:
  web01: { Environment: Production, Canary: early-access }
  web02: { Environment: Production }
  web03: { Environment: Production }
  web04: { Environment: Production }
  stage01: { Environment: Staging }
  stage02: { Environment: Staging }
