# An app's JSON settings, kept by a resource that is written in Python.
#
# It writes only inside the demo folder, which is ~/dsc-console-demo unless you choose another.
# The resource is in the folder 'resources' beside this file, and needs python3. The console finds it by itself.
# On the command line, set DSC_RESOURCE_PATH to that folder.
$schema: https://aka.ms/dsc/schemas/v3/bundled/config/document.json

parameters:
  demoFolder:
    type: string
    description: The only folder that this example writes in.
    defaultValue: ~/dsc-console-demo
  updateChannel:
    type: string
    description: The releases that this machine gets.
    defaultValue: stable
    allowedValues: [stable, beta]

variables:
  settings: "[path(parameters('demoFolder'), 'notes')]"

resources:
  - name: Settings folder
    type: DscConsole/Directory
    properties:
      path: "[variables('settings')]"

  - name: Settings for everyone
    type: Example.Notes/Settings
    dependsOn:
      - "[resourceId('DscConsole/Directory', 'Settings folder')]"
    properties:
      folder: "[variables('settings')]"
      scope: machine
      updateChannel: "[parameters('updateChannel')]"
      autoSave: true

  # A setting that is not named here stays as the user chose it.
  - name: My settings
    type: Example.Notes/Settings
    dependsOn:
      - "[resourceId('Example.Notes/Settings', 'Settings for everyone')]"
    properties:
      folder: "[variables('settings')]"
      scope: user
      theme: dark
      fontSize: 14
