/** Forgets an erased user's devices and topics. */
@NullMarked
package dev.belfry.token.erasure;

import org.jspecify.annotations.NullMarked;
