/** All that Maven, the command line and Spring may use beside the public API. */
@NullMarked
package io.github.emberway.internal.frontend;

import org.jspecify.annotations.NullMarked;
