# What the document cannot say about its parameters: the members of an object.
type: object
properties:
  limits:
    type: object
    additionalProperties: false
    required: [workers, memoryMb]
    properties:
      workers: { type: integer, minimum: 1, description: How many requests are served at once. }
      memoryMb: { type: integer, minimum: 64, description: The size of the cache. }
