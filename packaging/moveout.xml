<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-moveout-project">
    <comment>Moveout project</comment>
    <sub-class-of type="application/json"/>
    <icon name="moveout"/>
    <glob pattern="*.moveout"/>
  </mime-type>
</mime-info>
