/** The stand-in for FCM HTTP v1 and Google's OAuth token endpoint. */
@NullMarked
package dev.belfry.simulator.fcm;

import org.jspecify.annotations.NullMarked;
