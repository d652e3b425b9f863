package dev.belfry.settings;

import dev.belfry.contract.Status;
import java.net.URI;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A backend's address for outcomes.
 *
 * @param statuses the ones to send; empty for all
 */
public record WebhookSettings(URI url, @Nullable Secret secret, List<Status> statuses) {}
