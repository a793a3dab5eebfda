package io.github.emberway.maven;

import org.apache.maven.plugins.annotations.Execute;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.ResolutionScope;

/** Runs what is pending in a sandbox, and reports the effect. Compiles the project first. */
@Mojo(
    name = "plan",
    threadSafe = true,
    requiresDependencyResolution = ResolutionScope.COMPILE_PLUS_RUNTIME)
@Execute(phase = LifecyclePhase.PROCESS_CLASSES, lifecycle = "fresh-migrations")
public final class PlanMojo extends CommandMojo {}
