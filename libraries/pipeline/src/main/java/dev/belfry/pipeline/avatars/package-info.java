/** The links that stand in for senders' pictures in a payload. */
@NullMarked
package dev.belfry.pipeline.avatars;

import org.jspecify.annotations.NullMarked;
