# A small web site: its folders, its settings and a home page.
#
# It writes only inside the demo folder, which is ~/dsc-console-demo unless you choose another.
# Test it and apply it, then change one of its files by hand and test again.
$schema: https://aka.ms/dsc/schemas/v3/bundled/config/document.json

parameters:
  demoFolder:
    type: string
    description: The only folder that this example writes in.
    defaultValue: ~/dsc-console-demo
  siteName:
    type: string
    description: The title of the home page.
    defaultValue: Field Notes
  port:
    type: int
    description: The port that the site listens on.
    defaultValue: 8080
    minValue: 1
    maxValue: 65535
  maintenance:
    type: bool
    description: Whether to publish a notice that the site is down.
    defaultValue: false

variables:
  site: "[path(parameters('demoFolder'), 'site')]"
  public: "[path(variables('site'), 'public')]"

resources:
  - name: Site folder
    type: DscConsole/Directory
    properties:
      path: "[variables('site')]"

  - name: Public folder
    type: DscConsole/Directory
    dependsOn:
      - "[resourceId('DscConsole/Directory', 'Site folder')]"
    properties:
      path: "[variables('public')]"
      mode: '0755'

  - name: Site config
    type: DscConsole/File
    dependsOn:
      - "[resourceId('DscConsole/Directory', 'Site folder')]"
    properties:
      path: "[path(variables('site'), 'site.conf')]"
      mode: '0640'
      content: |-
        [format('name = {0}
        listen = 127.0.0.1:{1}
        root = public
        compress = true
        log_level = warn
        ', parameters('siteName'), parameters('port'))]

  - name: Home page
    type: DscConsole/File
    dependsOn:
      - "[resourceId('DscConsole/Directory', 'Public folder')]"
    properties:
      path: "[path(variables('public'), 'index.html')]"
      content: |-
        [format('<!doctype html>
        <title>{0}</title>
        <h1>Welcome to {0}</h1>
        ', parameters('siteName'))]

  - name: Robots file
    type: DscConsole/File
    dependsOn:
      - "[resourceId('DscConsole/Directory', 'Public folder')]"
    properties:
      path: "[path(variables('public'), 'robots.txt')]"
      content: |
        User-agent: *
        Disallow: /drafts/

  # An instance whose condition is false is skipped: it is neither tested nor changed.
  - name: Maintenance notice
    type: DscConsole/File
    condition: "[parameters('maintenance')]"
    dependsOn:
      - "[resourceId('DscConsole/Directory', 'Public folder')]"
    properties:
      path: "[path(variables('public'), 'maintenance.html')]"
      content: |
        <!doctype html>
        <title>Back soon</title>
        <p>We are making some changes. Please try again in an hour.</p>

  # _exist: false says that a thing must not be there.
  - name: No debug page
    type: DscConsole/File
    dependsOn:
      - "[resourceId('DscConsole/Directory', 'Public folder')]"
    properties:
      path: "[path(variables('public'), 'debug.html')]"
      _exist: false
