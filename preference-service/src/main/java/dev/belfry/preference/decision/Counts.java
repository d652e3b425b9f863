package dev.belfry.preference.decision;

import dev.belfry.preference.tallies.LedgerEntry;
import dev.belfry.preference.tallies.Tally;
import org.jspecify.annotations.Nullable;

/**
 * The user's tally, and this notification's place in it.
 *
 * @param entry what the notification came to; absent until it has been counted
 */
public record Counts(Tally tally, @Nullable LedgerEntry entry) {}
