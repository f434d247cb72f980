# The manifest tells the engine how to run the resource. Each program starts in this file's folder.
$schema: https://aka.ms/dsc/schemas/v3/bundled/resource/manifest.json
type: __TYPE__
version: 0.1.0
description: Keeps a named value in a file.

# There is no test operation: the engine compares the desired state with what get prints.
get:
  executable: __EXECUTABLE__
  args: [__SCRIPT__, get]
  input: stdin
set:
  executable: __EXECUTABLE__
  args: [__SCRIPT__, set, { whatIfArg: --what-if }]
  input: stdin
  return: state
  # Set also removes an instance, when it is given _exist: false.
  handlesExist: true
export:
  executable: __EXECUTABLE__
  args: [__SCRIPT__, export]
  # Export prints every instance, and the engine applies any filter.
  supportsFiltering: false

exitCodes:
  '0': Success
  '1': A value could not be read or written
  '2': The resource was called without an operation or without its input

# The engine holds every input and every printed state to this schema. Editors show its descriptions.
schema:
  embedded:
    $schema: https://json-schema.org/draft/2020-12/schema
    type: object
    required: [name]
    additionalProperties: false
    properties:
      name:
        description: The name that the value is kept under.
        type: string
        pattern: '^[A-Za-z0-9_-]+$'
        examples: [greeting]
        x-keyProperty: true
      value:
        description: The text to keep. Left as it is when omitted.
        type: string
      _exist:
        description: False removes the value.
        type: boolean
        default: true
