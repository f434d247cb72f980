<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-dsc+yaml">
    <comment>DSC configuration</comment>
    <sub-class-of type="application/yaml"/>
    <sub-class-of type="application/x-yaml"/>
    <icon name="dsc-console"/>
    <glob pattern="*.dsc.yaml"/>
    <glob pattern="*.dsc.yml"/>
    <glob pattern="*.dsc.config.yaml"/>
    <glob pattern="*.dsc.config.yml"/>
  </mime-type>
  <mime-type type="application/x-dsc+json">
    <comment>DSC configuration</comment>
    <sub-class-of type="application/json"/>
    <icon name="dsc-console"/>
    <glob pattern="*.dsc.json"/>
    <glob pattern="*.dsc.config.json"/>
  </mime-type>
</mime-info>
