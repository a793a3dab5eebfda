package io.github.emberway.internal.history;

import com.google.firestore.v1.Write;
import io.github.emberway.EmberwayException;
import io.github.emberway.internal.rpc.RpcException;
import io.github.emberway.internal.steering.ControlPoller;
import io.github.emberway.internal.steering.ControlStore;
import io.github.emberway.internal.steering.Controls;
import io.github.emberway.internal.steering.RunObserver;
import io.github.emberway.internal.steering.RunStatus;
import io.github.emberway.internal.steering.SpeedMeter;
import io.github.emberway.internal.steering.Steering;
import io.github.emberway.internal.steering.StepUnderWay;
import io.github.emberway.internal.text.LoggerNames;
import io.github.emberway.internal.text.Text;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Passes the controls on to the holder of a lease, and says in its lock how the run is going. */
final class RunSupervisor implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(LoggerNames.EMBERWAY);
  private static final int POLLS_PER_STATUS = 3;

  private final ControlStore store;
  private final Lease lease;
  private final Steering steering;
  private final SpeedMeter meter;
  private final ControlPoller poller;
  private Controls obeyed = Controls.NONE;
  private RunStatus published = RunStatus.NONE;
  private int polls;
  private volatile boolean closed;

  RunSupervisor(ControlStore store, Lease lease, RunObserver observer) {
    this.store = store;
    this.lease = lease;
    this.steering = lease.steering();
    this.meter = new SpeedMeter(steering);
    Controls first = store.read();
    steering.reportTo(observer);
    steering.ramps().restore(first.ramps(), first.rampsAge());
    obey(first);
    this.poller = new ControlPoller(store, steering.stop(), this::polled);
  }

  /** Saves the ramps, so that a prompt resume need not start low. */
  @Override
  public void close() {
    closed = true;
    poller.close();
    try {
      if (!ramps().isEmpty()) {
        lease.despitePause().commit(ramps());
      }
    } catch (RpcException | EmberwayException e) {
      LOG.debug("The ramps could not be saved, so the next run may start low.");
    }
  }

  private void polled(Controls controls) {
    if (closed) {
      return;
    }
    boolean idle = obeyed.pause() != null;
    boolean changed = obey(controls);
    Controls.Pause pause = controls.pause();
    boolean held = pause != null && steering.awaitQuiet();
    StepUnderWay step = steering.step();
    if (step != null && held) {
      step.hold(lease.despitePause());
    } else if (step != null && pause == null) {
      step.release(lease.despitePause());
    }
    RunStatus status = meter.measure(idle);
    status = pause != null && held ? status.held(pause.id()) : status;
    steering
        .observer()
        .allowed(status.allowed() == 0 ? Double.POSITIVE_INFINITY : status.allowed());
    polls = changed ? 0 : polls + 1;
    boolean due = polls == 1 || polls % POLLS_PER_STATUS == 0;
    if (!status.equals(published) && (due || !status.heldFor().equals(published.heldFor()))) {
      lease.publish(status, ramps());
      published = status;
    }
  }

  /** Returns whether anything has changed. */
  private boolean obey(Controls controls) {
    Controls.Pause pause = controls.pause();
    boolean turned = (pause == null) != (obeyed.pause() == null);
    boolean throttled = controls.throttle() != obeyed.throttle();
    steering.obey(controls);
    obeyed = controls;
    if (!closed) {
      steering
          .observer()
          .entered(pause == null ? RunObserver.State.RUNNING : RunObserver.State.PAUSED);
    }
    if (turned) {
      LOG.warn(
          pause == null
              ? "Resumed."
              : "This run was " + pause.describe() + ". It keeps its lock, and goes on at resume.");
    }
    if (throttled && controls.throttle() > 0) {
      LOG.warn("This run is throttled to {} a second.", Text.count(controls.throttle(), "write"));
    }
    return turned || throttled;
  }

  private List<Write> ramps() {
    return steering.ramps().saved().isEmpty() ? List.of() : List.of(store.save(steering.ramps()));
  }
}
