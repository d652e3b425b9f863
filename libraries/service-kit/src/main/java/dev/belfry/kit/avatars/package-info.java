/** The links that stand in for senders' pictures in a payload. */
@NullMarked
package dev.belfry.kit.avatars;

import org.jspecify.annotations.NullMarked;
