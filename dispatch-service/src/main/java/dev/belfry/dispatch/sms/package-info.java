/** SMS through Twilio's Messages API. */
@NullMarked
package dev.belfry.dispatch.sms;

import org.jspecify.annotations.NullMarked;
