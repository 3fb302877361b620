- id: oeischeck
  name: oeischeck
  description: Check the catalog named in `args` against its snapshot.
  entry: oeischeck run --offline
  language: python
  pass_filenames: false
  files: \.(ya?ml|json|tex)$
