/** What backends publish and read: notifications, outcomes and dead letters. */
@NullMarked
package dev.belfry.contract;

import org.jspecify.annotations.NullMarked;
