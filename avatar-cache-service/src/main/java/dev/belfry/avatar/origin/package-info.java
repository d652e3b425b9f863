/** Downloads from untrusted origins, within limits of address, bytes, time and concurrency. */
@NullMarked
package dev.belfry.avatar.origin;

import org.jspecify.annotations.NullMarked;
