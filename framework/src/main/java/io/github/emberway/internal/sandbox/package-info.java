/**
 * A local Firestore over a sorted store. What it lacks answers UNIMPLEMENTED by name.
 *
 * <p>May use: text, value, rpc, admin, model, index.
 */
@NullMarked
package io.github.emberway.internal.sandbox;

import org.jspecify.annotations.NullMarked;
