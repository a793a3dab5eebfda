/** Notices where a step that succeeds has probably not done what its author meant. */
@NullMarked
package io.github.emberway.internal.warning;

import org.jspecify.annotations.NullMarked;
