# Read by `npm run package`, which builds the app first and adds the hook in scripts/package/build-packages.ts.
appId: dsc-console.app
copyright: Copyright © The DSC Console contributors
artifactName: ${name}-${version}-${os}-${arch}.${ext}
icon: packaging/icon.svg
directories:
  buildResources: packaging
  output: dist
publish: null
npmRebuild: false
electronLanguages: [en, en-US]

# The app's folder is laid out like the npm package. It is not an archive, as other programs run or copy its files.
asar: false
files:
  - '{bin,docs,examples}/**'
  - out/{main,preload,renderer,resources}/**
  - out/cli/{dsc-console.*,*electron*.cache}
  - packaging/icon.png
  - '{LICENSE,README.md}'
  - '!**/{*.test.ts,.fingerprint}'

win:
  target: nsis
  extraFiles:
    - { from: packaging/windows/dsc-console.cmd, to: bin/dsc-console.cmd }
  extraResources:
    - { from: packaging/windows/edit-path.ps1, to: edit-path.ps1 }
nsis:
  # An elevated run executes the installed files, so only an administrator may be able to change them.
  perMachine: true
  oneClick: false
  # PATH and the file types. `fileAssociations` would take every .yaml and .json file from the user's editor.
  include: packaging/windows/installer.nsh

mac:
  target: dmg
  category: public.app-category.developer-tools
  extraResources:
    - { from: packaging/macos/dsc-console, to: bin/dsc-console }
  # macOS reads only the last extension, so the app is offered under Open With and is not the default.
  fileAssociations:
    - { ext: [yaml, yml, json], name: DSC configuration, role: Editor, rank: Alternate }

linux:
  target: [tar.gz, deb, AppImage]
  executableName: dsc-console
  syncDesktopName: true
  category: System
  synopsis: Desired State Configuration console
  maintainer: The DSC Console contributors
  mimeTypes: [application/x-dsc+yaml, application/x-dsc+json]
deb:
  depends: [libgtk-3-0, libnss3, libasound2, libgbm1, xdg-utils]
  recommends: [pkexec]
  appArmorProfile: packaging/linux/apparmor-profile
  # Linux does match a double extension.
  fpm: [packaging/linux/mime-types.xml=/usr/share/mime/packages/dsc-console.xml]

extraMetadata:
  desktopName: dsc-console.desktop
