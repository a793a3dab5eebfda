package io.github.emberway.internal.migration;

import static java.util.Objects.requireNonNull;

import com.google.cloud.firestore.Firestore;
import com.google.cloud.firestore.Query;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.MigrationContext;
import io.github.emberway.internal.discovery.FilesBeside;
import io.github.emberway.internal.discovery.Script;
import io.github.emberway.internal.engine.Batch;
import io.github.emberway.internal.engine.BatchHooks;
import io.github.emberway.internal.engine.StepSequence;
import io.github.emberway.internal.history.HistoryRecord;
import io.github.emberway.internal.indexfile.IndexStepReader;
import io.github.emberway.internal.progress.SavedStep;
import io.github.emberway.internal.rpc.LocalClients;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.rpc.RpcException;
import io.github.emberway.internal.rpc.Target;
import io.github.emberway.internal.session.Session;
import io.github.emberway.internal.steering.Steering;
import io.github.emberway.internal.step.IndexStep;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.step.Tuning;
import io.github.emberway.internal.traverse.MigratorOutcome;
import io.github.emberway.internal.traverse.QueryMigrator;
import io.github.emberway.internal.traverse.StepHost;
import io.github.emberway.internal.traverse.UserCodeLocator;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Placeholders;
import io.github.emberway.traverse.Migrator;
import io.github.emberway.traverse.MigratorResult;
import java.time.Instant;
import java.util.Map;

/** Hands a Java migration migrators whose operations run as its steps. */
record JavaMigrationContext(
    Session session,
    PlainClient plain,
    MigrationSteps steps,
    Class<?> type,
    Instant now,
    Map<String, String> params,
    UnusedMigrators unused)
    implements MigrationContext, StepHost {
  private static final String WRITES_ASIDE =
      "While it ran, the code wrote through the plain client or a snapshot's reference. A function"
          + " or a predicate runs again for a document that has changed meanwhile, so such a write"
          + " can be made twice. Return the change instead, or make that write safe to repeat.";

  static JavaMigrationContext of(
      Session session, MigrationSteps steps, HistoryRecord record, Map<String, String> params) {
    StepSequence sequence = steps.sequence();
    Firestore client =
        !sequence.engine().keepsJournal()
            ? session.client()
            : LocalClients.readOnly(
                session.client(),
                () ->
                    sequence.fail(
                        new EmberwayException(
                            ErrorCode.CALLBACK_FAILED,
                            record.identity().label()
                                + " is reversible, and tried to write through the plain client,"
                                + " which keeps no journal. Nothing was written that way. Use the"
                                + " context's migrators, or run undo and do not make it"
                                + " reversible.")));
    return new JavaMigrationContext(
        session,
        new PlainClient(client, session.settings().client() != null && !session.runner().isPlan()),
        steps,
        Script.Java.classOf(requireNonNull(session.catalog().item(record.id()).java())),
        record.startedAt(),
        params,
        new UnusedMigrators());
  }

  @Override
  public Migrator collection(String path) {
    for (String id : Names.segments(path)) {
      if (id.equals("*") || id.contains("${") || Placeholders.inId(id).isPresent()) {
        throw new IllegalArgumentException(
            id
                + " would be taken as an id in "
                + path
                + ". Use collectionGroup for every parent, build the path"
                + " from params(), or use query(firestore().collection(path)) if the id is meant");
      }
    }
    return MigrationContext.super.collection(path);
  }

  @Override
  public Migrator query(Query query) {
    if (!RpcClient.root(query.getFirestore()).equals(session.rpc().root())) {
      throw new IllegalArgumentException(
          "the query is on "
              + Target.of(query.getFirestore())
              + "; build it from context.firestore()");
    }
    Migrator migrator = QueryMigrator.within(this, query);
    unused.gave(migrator);
    return migrator;
  }

  @Override
  public void indexes(String step) {
    try {
      String label = UserCodeLocator.in(new Throwable(), type).orElse(type.getSimpleName());
      IndexStep parsed = IndexStepReader.parse(label, step, FilesBeside.of(type));
      steering().leaveUsersCode();
      steps.run(parsed);
      steering().enterUsersCode();
    } catch (RpcException e) {
      throw e.explain(session.target().toString());
    } catch (EmberwayException e) {
      throw steps.sequence().fail(e);
    }
  }

  @Override
  public void copied(Migrator original, Migrator copy) {
    unused.copied(original, copy);
  }

  @Override
  public void running(Migrator migrator) {
    unused.ran(migrator);
  }

  @Override
  public boolean knowsStepsByPlace() {
    return true;
  }

  @Override
  public Firestore firestore() {
    return plain.forTheCode();
  }

  @Override
  public Firestore client() {
    return plain.client();
  }

  @Override
  public Tuning tuning() {
    return session.tuning();
  }

  @Override
  public String remedy() {
    return "Fix the document or the code, and run migrate again.";
  }

  @Override
  public MigratorResult run(Step step, BatchHooks hooks) {
    // The step refuses another thread, which may be that of a transaction that this would wait for.
    if (steps.sequence().isOnItsThread()) {
      awaitPlainWrites();
    }
    try {
      steering().leaveUsersCode();
      long sent = plain.sent();
      SavedStep done = steps.run(step, hooks.and(afterPlainWrites()));
      // A hook is the place for such a write.
      if (plain.sent() > sent && hooks.equals(BatchHooks.NONE)) {
        steps.warn(done.number(), step, WRITES_ASIDE);
      }
      steering().enterUsersCode();
      return MigratorOutcome.of(done, steps.sequence().engine().progressStore());
    } catch (RpcException e) {
      throw e.explain(session.target().toString());
    }
  }

  /**
   * A batch may remove the very data that the code has written elsewhere without waiting, and a
   * resume does not repeat the batch. So those writes come first, and one that is not allowed stops
   * the step.
   */
  private BatchHooks afterPlainWrites() {
    return new BatchHooks() {
      @Override
      public void before(Batch batch, long index) {
        awaitPlainWrites();
      }
    };
  }

  private void awaitPlainWrites() {
    try {
      plain.awaitSent();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw steps
          .sequence()
          .fail(
              new EmberwayException(
                  ErrorCode.INTERRUPTED,
                  "Stopped while waiting for the writes of the plain client.",
                  e));
    }
    steps.sequence().throwIfFailed();
  }

  private Steering steering() {
    return steps.sequence().engine().steering();
  }
}
