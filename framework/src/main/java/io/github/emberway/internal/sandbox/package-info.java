/**
 * A local Firestore over a sorted store. What it lacks answers UNIMPLEMENTED by name.
 *
 * <p>May use: admin, index, model, rpc, storage, text, value.
 */
@NullMarked
package io.github.emberway.internal.sandbox;

import org.jspecify.annotations.NullMarked;
