package com.example;

import io.github.emberway.beam.BeamLauncher;

/** Takes a project and an emulator's host, and migrates on Beam's direct runner. */
public final class App {
  private App() {}

  public static void main(String[] arguments) {
    BeamLauncher.main(
        new String[] {"--project-id=" + arguments[0], "--emulator-host=" + arguments[1]});
  }
}
