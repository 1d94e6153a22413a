<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="text/x-hkb">
    <comment>Surnia knowledge base</comment>
    <sub-class-of type="text/plain"/>
    <icon name="surnia"/>
    <glob pattern="*.hkb"/>
  </mime-type>
</mime-info>
