def db = context.db
try {
  def log = new File(basedir, 'build.log').text
  assert db.data('users/a') == [n: 2L, plan: 'free!']
  assert log.contains('Skipped, because firestore.skip is set.')
  assert log.contains('There is no setting firestore.targt. Did you mean `target`?')
  assert log.contains("[INFO] Using project ${db.projectId()}, database (default), at ${db.host()}")
  assert log.contains('params has no value for `plan`')
  assert log.count('Applied 2 migrations') == 1
  assert new File(basedir, 'target/plan.md').text.contains('2 migrations would be applied')
  assert log.contains('There is no journal to prune.')
  assert log.contains('Nothing to migrate.')
  assert log =~ /2 +Add one +Java +applied/
  assert log.contains('Valid: 2 migrations, 0 to run.')
  assert log.contains('Nothing to repair.')
  assert log.contains('firestore:baseline')
  assert new File(basedir, 'src/main/resources/db/firestore/V3__next.yaml').exists()
  assert log =~ /(?m)^\S*Using project /
  assert log.contains('"code": "INVALID_MIGRATION"')
  assert log.contains('-DdryRun is no setting of Emberway, so undo would write')
  assert log.contains('-Dtarget is no setting of Emberway, so prune would write')
  assert log.contains('-Dfirestore.approvedPlan is for migrate, and undo would write')
  assert log.contains('V1_5__misplaced.yaml lies among the sources')
  assert !log.contains('\tat ')
} finally {
  db.close()
}
