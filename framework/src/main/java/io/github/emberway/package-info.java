/** Versioned migrations for Firestore. Start at {@link io.github.emberway.Emberway#configure()}. */
@NullMarked
package io.github.emberway;

import org.jspecify.annotations.NullMarked;
