def log = new File(basedir, 'build.log').text
assert log.contains('V1__same_name.yaml: 1 read, 1 written')
assert log.contains('V2__new_name.yaml: 1 read, 1 written')
assert log.contains('V4__generated.yaml: 3 read')
assert log.contains('Applied 4 migrations')
assert log.findAll(/Warning: removed \S*?(\w+\.\w+),/) { it[1] }.sort() ==
    ['V2__old_name.yaml', 'V5__Purge.class', 'misnamed.yaml']
