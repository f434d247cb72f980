# A folder for each team, made with loops, a group and outputs.
#
# It writes only inside ~/dsc-console-demo.
$schema: https://aka.ms/dsc/schemas/v3/bundled/config/document.json

parameters:
  teams:
    type: array
    description: The teams that get a folder.
    defaultValue: [design, finance, support]

variables:
  root: ~/dsc-console-demo/teams

resources:
  - name: Teams folder
    type: DscConsole/Directory
    properties:
      path: "[variables('root')]"

  # copy repeats an instance. copyIndex() counts the copies from 0.
  - name: "[concat('Folder of ', parameters('teams')[copyIndex()])]"
    type: DscConsole/Directory
    copy:
      name: folders
      count: "[length(parameters('teams'))]"
    dependsOn:
      - "[resourceId('DscConsole/Directory', 'Teams folder')]"
    properties:
      path: "[path(variables('root'), parameters('teams')[copyIndex()])]"
      mode: '0750'

  - name: "[concat('Welcome note of ', parameters('teams')[copyIndex()])]"
    type: DscConsole/File
    copy:
      name: notes
      count: "[length(parameters('teams'))]"
    dependsOn:
      - "[resourceId('DscConsole/Directory', concat('Folder of ', parameters('teams')[copyIndex()]))]"
    properties:
      path: "[path(variables('root'), parameters('teams')[copyIndex()], 'welcome.txt')]"
      content: "[format('This folder belongs to the {0} team.\n', parameters('teams')[copyIndex()])]"

  # A group holds a document of its own, which sees none of the parameters and variables above.
  - name: Handbook
    type: Microsoft.DSC/Group
    dependsOn:
      - "[resourceId('DscConsole/Directory', 'Teams folder')]"
    properties:
      $schema: https://aka.ms/dsc/schemas/v3/bundled/config/document.json
      variables:
        handbook: ~/dsc-console-demo/handbook
      resources:
        - name: Handbook folder
          type: DscConsole/Directory
          properties:
            path: "[variables('handbook')]"
        - name: House rules
          type: DscConsole/File
          dependsOn:
            - "[resourceId('DscConsole/Directory', 'Handbook folder')]"
          properties:
            path: "[path(variables('handbook'), 'rules.md')]"
            content: |
              # House rules

              - Keep drafts in your team's folder.
              - Put the date first in a file's name.

outputs:
  teamCount:
    type: int
    value: "[length(parameters('teams'))]"
  folders:
    type: array
    value: "[map(parameters('teams'), lambda('team', path(variables('root'), lambdaVariables('team'))))]"
