import io.github.emberway.testing.TestDatabase

assert !new File(basedir, 'build.log').text.contains('googleapis.com/maven2')

System.setProperty('emulator', emulator)
['boot3', 'boot4'].each { app ->
  new TestDatabase().withCloseable { db ->
    def builder = new ProcessBuilder(javaCommand, '-XX:TieredStopAtLevel=1', '-jar', "$basedir/$app/target/$app-1.jar".toString(), "--project=${db.projectId()}".toString())
    builder.environment().putAll(FIRESTORE_EMULATOR_HOST: db.host(), NO_GCE_CHECK: 'true')
    def process = builder.redirectErrorStream(true).start()
    def log = process.text
    assert process.waitFor() == 0: log
    assert db.data('log/a') == [seen: '1234']
    assert log.indexOf('Applied 4 migrations') in 0..log.indexOf('Tomcat started')
    assert log =~ /"emberway":\{[^}]*"mode":"migrate"/
    assert log.contains('"script":"V1__library_yaml.yaml","state":"APPLIED"')
  }
}
true
