appId: org.encoder-workbench.app
artifactName: ${name}-${version}-${os}-${arch}.${ext}
icon: assets/icon.png
directories:
  output: release
  buildResources: assets

# All but `serialport` is bundled. It ships Node-API binaries for each system, which Electron loads as they are.
files:
  - dist/electron
  - dist/renderer
  - LICENSE
  - '!**/node_modules/**/*.{h,cpp,ts,map,md,gyp,gypi}'
npmRebuild: false
asarUnpack:
  - '**/*.node'

fileAssociations:
  - ext: ewproj
    name: Encoder Workbench project
    description: Encoder Workbench project
    mimeType: application/x-encoder-workbench-project

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false

win:
  target: [nsis, portable]
nsis:
  oneClick: false
  # Only an installation for all users registers the file association.
  perMachine: true
  allowToChangeInstallationDirectory: true
  artifactName: ${name}-${version}-setup.${ext}
portable:
  artifactName: ${name}-${version}-portable.${ext}

mac:
  target:
    - target: dmg
      arch: [arm64, x64]
  category: public.app-category.utilities
  # An ad-hoc signature, without which Apple silicon runs nothing. It does not go with the hardened runtime.
  identity: '-'
  hardenedRuntime: false
  extendInfo:
    NSLocalNetworkUsageDescription: Encoder Workbench finds and configures encoders on the networks that you pick.

linux:
  target: [AppImage, deb]
  category: Development;Engineering
  maintainer: The Encoder Workbench contributors
  syncDesktopName: true
