# Turns one device's results into table rows, and lines that start with FAILED.
# The input is the two fits; then, for each level, that level, the device's
# measurement and the two models' predictions.

def fixed($places):
  pow(10; $places) as $unit
  | (fabs * $unit | round) as $units
  | (if . < 0 and $units > 0 then "-" else "" end)
    + "\($units / $unit | floor)"
    + (if $places > 0 then "." + "\($units % $unit + $unit)"[1:] else "" end);

def holds($level):
  .valid_from_db != null and .valid_from_db <= $level and $level <= .valid_to_db;

def warnings:
  [if .corner then "corner" else empty end, if .memory then "memory" else empty end];

def row:
  [ if .from == "sine" then $name else "" end,
    .from,
    .degree,
    (.residual_db | fixed(0)),
    if .valid_from_db then "\(.valid_from_db | fixed(1)) to \(.valid_to_db | fixed(1))" else "none" end,
    (.tries[0:2][] | (.thd | fixed(1)), (if .claimed then .error | fixed(3) else "(\(.error | fixed(3)))" end)),
    (warnings | join(", "))
  ] | "| \(join(" | ")) |";

def problems:
  ( .[] | .from as $from | .tries[] | select(.claimed and (.error | fabs) > 0.1)
    | "the \($from) fit claims \(.level) dBFS, and is \(.error) dB off there"
  ),
  ( .[0] | select($kind == "smooth" and (holds(-6) and holds(-12) and warnings == [] | not))
    | "the sine fit has a warning, or does not hold at -6 and -12 dBFS"
  ),
  ( .[0] | select($kind == "sharp" and (holds(-1) and (holds(-12) | not) | not))
    | "the sine fit should hold at -1 dBFS, and not at -12"
  ),
  ( select($kind == "corner" and (.[0].corner | not)) | "no corner was reported" ),
  ( select($kind == "memory" and (.[1].memory | not)) | "no memory was reported" );

. as $all
| [ range(2) as $model
    | $all[$model] as $fit
    | $fit + {
        from: ["sine", "pair"][$model],
        tries: [
          range(2; $all | length; 4) as $i
          | $all[$i + 1].measured.thd_db as $thd
          | { level: $all[$i],
              thd: $thd,
              error: ($all[$i + 2 + $model].predicted.thd_db - $thd),
              claimed: ($fit | holds($all[$i])) }
        ]
      }
  ]
| (.[] | row), "FAILED: \($name): \(problems)"
