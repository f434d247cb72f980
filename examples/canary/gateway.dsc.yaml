# One document for six nodes, with feature flags to roll out a ring at a time.
#
# Choose a node under Parameters, and see Scopes for the layers and the rollout.
# It writes only inside the demo folder, which is ~/dsc-console-demo unless you choose another.
$schema: https://aka.ms/dsc/schemas/v3/bundled/config/document.json

parameters:
  enableWaf:
    type: bool
    description: Filters requests through the web application firewall.
    defaultValue: false
  enableHttp3:
    type: bool
    description: Offers HTTP/3 beside HTTP/2.
    defaultValue: false
  port:
    type: int
    description: The port that the gateway listens on.
    defaultValue: 8443
    minValue: 1
    maxValue: 65535
  logLevel:
    type: string
    description: How much the gateway logs.
    defaultValue: warn
    allowedValues: [debug, info, warn]
  limits:
    type: object
    description: What the gateway may use.
    defaultValue: { workers: 1, memoryMb: 256 }
  demoFolder:
    type: string
    description: The only folder that this example writes in.
    defaultValue: ~/dsc-console-demo

variables:
  gateway: "[path(parameters('demoFolder'), 'gateway')]"

resources:
  - name: Gateway config
    type: DscConsole/File
    properties:
      path: "[path(variables('gateway'), 'gateway.conf')]"
      content: "[format('listen = {0}\nlog_level = {1}\nworkers = {2}\nmemory_mb = {3}\nhttp3 = {4}\nwaf = {5}\n', parameters('port'), parameters('logLevel'), parameters('limits').workers, parameters('limits').memoryMb, parameters('enableHttp3'), parameters('enableWaf'))]"

  - name: Firewall rules
    type: DscConsole/File
    condition: "[parameters('enableWaf')]"
    properties:
      path: "[path(variables('gateway'), 'waf.rules')]"
      content: |
        deny path /.git/
        deny body-size > 10m

  # An instance that is turned off leaves what it made. This one tidies up after a rollback.
  - name: No firewall rules
    type: DscConsole/File
    condition: "[not(parameters('enableWaf'))]"
    properties:
      path: "[path(variables('gateway'), 'waf.rules')]"
      _exist: false
