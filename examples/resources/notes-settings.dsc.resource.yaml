# The manifest tells the engine how to run the resource. With no test operation, the engine compares what get prints.
$schema: https://aka.ms/dsc/schemas/v3/bundled/resource/manifest.json
type: Example.Notes/Settings
version: 1.0.0
description: Keeps the JSON settings of a note-taking app, for the machine or for the user.
tags: [example, json, settings]

get:
  executable: python3
  args: [notes_settings.py, get]
  input: stdin
set:
  executable: python3
  args: [notes_settings.py, set]
  input: stdin
  return: state
  handlesExist: true
export:
  executable: python3
  args: [notes_settings.py, export]
  input: stdin
  schema:
    embedded:
      type: object
      additionalProperties: false
      properties:
        folder: { type: string }
        scope: { enum: [machine, user] }

exitCodes:
  '0': Success
  '1': The settings file could not be read or written
  '2': The settings file does not hold a JSON object

schema:
  embedded:
    $schema: https://json-schema.org/draft/2020-12/schema
    type: object
    required: [scope]
    additionalProperties: false
    properties:
      folder:
        description: The folder that holds machine.json and user.json.
        type: string
        pattern: '^(~|[/\\]|[A-Za-z]:[/\\])'
        default: ~/dsc-console-demo/notes
        x-keyProperty: true
      scope:
        description: Whether the settings are everyone's or the user's.
        type: string
        enum: [machine, user]
        x-keyProperty: true
      theme:
        description: The colours of the app.
        type: string
        examples: [light, dark]
      fontSize:
        description: The size of text, in points.
        type: integer
      autoSave:
        description: Whether notes are saved as they are typed.
        type: boolean
      updateChannel:
        description: The releases that the app updates to.
        type: string
        examples: [stable, beta]
      _exist:
        description: False removes the scope's settings file.
        type: boolean
        default: true
      _name:
        description: The name that an export gives the instance.
        type: string
        readOnly: true
