/** The operations: pure functions from a draft to a draft, one file each. */
@NullMarked
package io.github.emberway.internal.operation;

import org.jspecify.annotations.NullMarked;
