/** Streams an app's devices as a file that imports back unchanged. */
@NullMarked
package dev.belfry.token.exports;

import org.jspecify.annotations.NullMarked;
