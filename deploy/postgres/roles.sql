-- One role and one schema for each service, so that none can read another's tables.
-- Run it in Belfry's database as an administrator, then give each role a password with \password.
DO $$
DECLARE
  service text;
BEGIN
  FOREACH service IN ARRAY ARRAY['gateway', 'token', 'preference', 'avatar', 'dispatch'] LOOP
    IF to_regrole('belfry_' || service) IS NULL THEN
      EXECUTE format('CREATE ROLE %I LOGIN', 'belfry_' || service);
    END IF;
    -- A hosted database's administrator is no superuser, and must be a member to give a schema away.
    EXECUTE format('GRANT %I TO CURRENT_USER', 'belfry_' || service);
    EXECUTE format('CREATE SCHEMA IF NOT EXISTS %I AUTHORIZATION %I', service, 'belfry_' || service);
  END LOOP;
END
$$;
