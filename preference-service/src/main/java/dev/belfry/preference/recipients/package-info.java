/** The stage that turns recipients into deliveries: it finds the facts and stores the decisions. */
@NullMarked
package dev.belfry.preference.recipients;

import org.jspecify.annotations.NullMarked;
