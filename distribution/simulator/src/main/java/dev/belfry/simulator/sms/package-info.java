/** The stand-in for Twilio's Messages API. */
@NullMarked
package dev.belfry.simulator.sms;

import org.jspecify.annotations.NullMarked;
