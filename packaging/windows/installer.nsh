!include WinMessages.nsh

!define DSC_FILE_CLASS "DscConsole.Configuration"

!macro editPath ARGUMENTS
  nsExec::ExecToLog '"$SYSDIR\WindowsPowerShell\v1.0\powershell.exe" -NoProfile -NonInteractive -ExecutionPolicy Bypass -File "$INSTDIR\resources\edit-path.ps1" ${ARGUMENTS}'
  Pop $0
  SendMessage ${HWND_BROADCAST} ${WM_SETTINGCHANGE} 0 "STR:Environment" /TIMEOUT=5000
!macroend

; Windows reads only the last extension of web.dsc.yaml, so the app is offered under "Open with" and is not the default.
!macro customInstall
  WriteRegStr SHELL_CONTEXT "Software\Classes\${DSC_FILE_CLASS}" "" "DSC configuration"
  WriteRegStr SHELL_CONTEXT "Software\Classes\${DSC_FILE_CLASS}\DefaultIcon" "" "$INSTDIR\${APP_EXECUTABLE_FILENAME},0"
  WriteRegStr SHELL_CONTEXT "Software\Classes\${DSC_FILE_CLASS}\shell\open\command" "" '"$INSTDIR\${APP_EXECUTABLE_FILENAME}" "%1"'
  WriteRegStr SHELL_CONTEXT "Software\Classes\.yaml\OpenWithProgids" "${DSC_FILE_CLASS}" ""
  WriteRegStr SHELL_CONTEXT "Software\Classes\.yml\OpenWithProgids" "${DSC_FILE_CLASS}" ""
  WriteRegStr SHELL_CONTEXT "Software\Classes\.json\OpenWithProgids" "${DSC_FILE_CLASS}" ""
  !insertmacro editPath ""
!macroend

!macro customUnInstall
  DeleteRegValue SHELL_CONTEXT "Software\Classes\.yaml\OpenWithProgids" "${DSC_FILE_CLASS}"
  DeleteRegValue SHELL_CONTEXT "Software\Classes\.yml\OpenWithProgids" "${DSC_FILE_CLASS}"
  DeleteRegValue SHELL_CONTEXT "Software\Classes\.json\OpenWithProgids" "${DSC_FILE_CLASS}"
  DeleteRegKey SHELL_CONTEXT "Software\Classes\${DSC_FILE_CLASS}"
  !insertmacro editPath "-Remove"
!macroend
