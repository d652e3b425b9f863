/** Who is calling, and what they may touch. */
@NullMarked
package dev.belfry.kit.auth;

import org.jspecify.annotations.NullMarked;
