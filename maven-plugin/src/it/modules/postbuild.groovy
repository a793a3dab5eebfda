def log = new File(basedir, 'build.log').text
assert log.contains('unknown element <databaseID>. Did you mean `databaseId`?')
assert log.count('Applied 1 migration') == 2
assert log.contains('Skipped, because the migrations are in another module.')
assert !log.contains('not marked as thread-safe') && !log.contains('@threadSafe')
assert ['orders', 'users'].every { new File(basedir, "$it/local.db").exists() }
assert !new File(basedir, 'local.db').exists()
