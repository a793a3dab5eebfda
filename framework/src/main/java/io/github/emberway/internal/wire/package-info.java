/** Raw calls on an SDK client's own channel, their errors and their retries. */
@NullMarked
package io.github.emberway.internal.wire;

import org.jspecify.annotations.NullMarked;
