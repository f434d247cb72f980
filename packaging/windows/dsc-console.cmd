@echo off
rem The command line, run by the app's own runtime. Given a path or nothing, it opens the console.
setlocal
set ELECTRON_RUN_AS_NODE=1
"%~dp0..\DSC Console.exe" "%~dp0..\resources\app\bin\dsc-console.js" %*
exit /b %errorlevel%
