import io.github.emberway.testing.TestDatabase

System.setProperty('emulator', emulator)
def db = new TestDatabase()
db.put('users/a', [n: 1])
context.db = db
new File(basedir, '.mvn').mkdirs()
new File(basedir, '.mvn/maven.config').text = "-Dfirestore.projectId=${db.projectId()}\n-Dfirestore.emulatorHost=${db.host()}\n"
true
