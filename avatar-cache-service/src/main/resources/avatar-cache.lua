-- The avatar cache's operations. ARGV is the operation, the time in milliseconds, and then its own
-- arguments. An entry that Redis drops by itself stays in the ledger until its turn to go.
local ENTRY = 'belfry:avatars:entry:' -- a hash for each link
local CLAIM = 'belfry:avatars:claim:' -- who is fetching a link
local RECENCY = 'belfry:avatars:recency' -- links by their last use
local LEDGER = 'belfry:avatars:ledger' -- link -> "app bytes pictures"
local TOTALS = 'belfry:avatars:totals' -- "counter:app", and "counter:" for all apps

local now = ARGV[2]

local function count(counter, app, amount)
  if amount ~= 0 then
    redis.call('HINCRBY', TOTALS, counter .. ':' .. app, amount)
    redis.call('HINCRBY', TOTALS, counter .. ':', amount)
  end
end

local function total(counter, app)
  return tonumber(redis.call('HGET', TOTALS, counter .. ':' .. app)) or 0
end

-- Gives the number of pictures dropped, which is 0 for a remembered failure, and their app.
local function drop(link)
  redis.call('DEL', ENTRY .. link)
  redis.call('ZREM', RECENCY, link)
  local line = redis.call('HGET', LEDGER, link)
  if not line then
    return 0, ''
  end
  local app, bytes, pictures = string.match(line, '^(%S+) (%d+) (%d)$')
  redis.call('HDEL', LEDGER, link)
  count('bytes', app, -tonumber(bytes))
  count('pictures', app, -tonumber(pictures))
  return tonumber(pictures), app
end

local operations = {}

function operations.peek(link)
  local entry = redis.call('HMGET', ENTRY .. link, 'facts', 'picture', 'checkAfter', 'app')
  return entry[1] and entry or {}
end

function operations.use(link)
  local entry = operations.peek(link)
  if entry[1] and #entry[2] > 0 then
    redis.call('ZADD', RECENCY, 'XX', now, link)
    count('hits', entry[4], 1)
  end
  return entry
end

function operations.miss(app)
  count('misses', app, 1)
  return 1
end

function operations.wanting(...)
  local wanting = {}
  for _, link in ipairs({ ... }) do
    redis.call('ZADD', RECENCY, 'XX', now, link)
    if (tonumber(redis.call('HGET', ENTRY .. link, 'checkAfter')) or 0) <= tonumber(now) then
      wanting[#wanting + 1] = link
    end
  end
  return wanting
end

function operations.put(link, app, facts, picture, checkAfter, keptMillis, bytes, budget)
  drop(link)
  if tonumber(bytes) > tonumber(budget) then
    return 0
  end
  local evicted = 0
  -- Bounded, so that a budget that was lowered is reached over several calls.
  for _ = 1, 2000 do
    if total('bytes', '') + tonumber(bytes) <= tonumber(budget) then
      break
    end
    local oldest = redis.call('ZRANGE', RECENCY, 0, 0)[1]
    if not oldest then
      redis.call('DEL', LEDGER, TOTALS)
      break
    end
    local pictures, owner = drop(oldest)
    count('evictions', owner, pictures)
    evicted = evicted + pictures
  end
  local pictures = #picture > 0 and 1 or 0
  redis.call('HSET', ENTRY .. link, 'facts', facts, 'picture', picture, 'checkAfter', checkAfter, 'app', app)
  redis.call('PEXPIRE', ENTRY .. link, keptMillis)
  redis.call('ZADD', RECENCY, now, link)
  redis.call('HSET', LEDGER, link, app .. ' ' .. bytes .. ' ' .. pictures)
  count('bytes', app, tonumber(bytes))
  count('pictures', app, pictures)
  return evicted
end

function operations.claim(link, claimant, millis)
  return redis.call('SET', CLAIM .. link, claimant, 'NX', 'PX', millis) and 1 or 0
end

function operations.release(link, claimant)
  return redis.call('GET', CLAIM .. link) == claimant and redis.call('DEL', CLAIM .. link) or 0
end

function operations.remove(...)
  local removed = 0
  for _, link in ipairs({ ... }) do
    removed = removed + drop(link)
  end
  return removed
end

function operations.clear(cursor, app)
  local page = redis.call('HSCAN', LEDGER, cursor, 'COUNT', 500)
  local removed = 0
  for at = 1, #page[2], 2 do
    if app == '' or string.match(page[2][at + 1], '^%S+') == app then
      removed = removed + drop(page[2][at])
    end
  end
  return { page[1], removed }
end

function operations.usage(app, keptMillis)
  local before = string.format('%.0f', tonumber(now) - tonumber(keptMillis))
  operations.remove(unpack(redis.call('ZRANGEBYSCORE', RECENCY, '-inf', before, 'LIMIT', 0, 500)))
  return {
    total('pictures', app), total('bytes', app), total('hits', app), total('misses', app), total('evictions', app),
  }
end

return operations[ARGV[1]](unpack(ARGV, 3))
