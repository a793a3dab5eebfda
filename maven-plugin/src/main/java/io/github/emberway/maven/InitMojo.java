package io.github.emberway.maven;

import io.github.emberway.internal.frontend.Request;
import org.apache.maven.plugins.annotations.Mojo;

/** Writes emberway.yaml, the migrations folder and the editor's schema. Overwrites nothing. */
@Mojo(name = "init", threadSafe = true)
public final class InitMojo extends CommandMojo {
  @Override
  Request.NewProject newProject() {
    return new Request.NewProject(
        project.getBasedir().toPath(),
        resources(),
        "mvn firestore:create -Dfirestore.description=\"add first names\"");
  }
}
