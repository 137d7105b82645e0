-- The requests of benchmarks/server.py, for wrk. Arguments: kind, secret, a prefix for event ids,
-- and the ETag that the phone holds.

function init(args)
  kind, prefix, count = args[1], args[3], 0
  headers = { ["Authorization"] = "Bearer " .. args[2], ["Content-Type"] = "application/json" }
  conditional = { ["Authorization"] = "Bearer " .. args[2], ["If-None-Match"] = args[4] }
end

local ADVICE = '{"agency":"agency-0-%d","demand":%d,"supply":%d,"min_fill_rate":0.9}'
local EVENT = '{"events":[{"id":"%s-%d","at":"2026-03-10T09:00:00-05:00","kind":"delivery",'
  .. '"category":"food","agency":"agency-0-%d","demand":90,"amount":75,"advised":75}]}'

-- A refresh without `GET /phone`, for a route that has not begun.
local RELEASED = { "/agenda", "/route", "/route/route-0/policy",
  "/route/route-0/run/2026-04-01", "/route/route-0/run/2026-04-02" }

function request()
  count = count + 1
  if kind == "allocate" then
    local body = ADVICE:format(count % 7, 60 + count % 90, 300 + count % 500)
    return wrk.format("POST", "/route/route-0/allocate", headers, body)
  elseif kind == "event" then
    local body = EVENT:format(prefix, count, count % 7)
    return wrk.format("POST", ("/route/route-0/run/2026-03-%d/events"):format(10 + count % 20), headers, body)
  elseif kind == "refresh" then
    return wrk.format("GET", "/phone", conditional)
  elseif kind == "released" then
    return wrk.format("GET", RELEASED[count % #RELEASED + 1], conditional)
  end
  return wrk.format("GET", "/empty")
end

function done(summary, latency)
  local errors = 0
  for _, n in pairs(summary.errors) do errors = errors + n end
  local per_second = summary.requests / summary.duration * 1e6
  print(per_second, latency:percentile(50) / 1000, latency:percentile(99) / 1000, errors)
end
