/** Replicas that run only some of the gateway's jobs. */
@NullMarked
package dev.belfry.gateway.jobs;

import org.jspecify.annotations.NullMarked;
