package life

import (
	"strconv"
	"strings"
)

// Unit is the unit of age, as a singular noun. Any word will do, and a whole
// multiple may precede it, as in "1000 hour". The empty Unit is unknown.
type Unit string

// The units that relkit knows by name.
const (
	Second    Unit = "second"
	Minute    Unit = "minute"
	Hour      Unit = "hour"
	Day       Unit = "day"
	Week      Unit = "week"
	Month     Unit = "month"
	Quarter   Unit = "quarter"
	Year      Unit = "year"
	Cycle     Unit = "cycle"
	Kilometre Unit = "km"
	Mile      Unit = "mile"
)

// Times returns the unit that is n of u.
func (u Unit) Times(n int) Unit {
	multiple, base := u.Split()
	if multiple*n == 1 || base == "" {
		return base
	}
	return Unit(strconv.Itoa(multiple*n)) + " " + base
}

// Split separates "1000 hour" into 1000 and Hour.
func (u Unit) Split() (multiple int, base Unit) {
	number, rest, found := strings.Cut(string(u), " ")
	if n, err := strconv.Atoi(number); found && err == nil && n > 0 {
		return n, Unit(rest)
	}
	return 1, u
}

// PerYear returns how many of the unit make a year of 365 days, or false if
// the unit is not one of time.
func (u Unit) PerYear() (float64, bool) {
	multiple, base := u.Split()
	n, ok := perYear[base]
	return n / float64(multiple), ok
}

var perYear = map[Unit]float64{
	Second: 365 * 24 * 3600, Minute: 365 * 24 * 60, Hour: 365 * 24, Day: 365, Week: 365.0 / 7, Month: 12, Quarter: 4, Year: 1,
}

// In returns how many of another unit make one of u. If they measure different things, it returns 1 and false.
func (u Unit) In(other Unit) (float64, bool) {
	multiple, base := u.Split()
	otherMultiple, otherBase := other.Split()
	factor := float64(multiple) / float64(otherMultiple)
	switch {
	case base == otherBase:
		return factor, true
	case perYear[base] > 0 && perYear[otherBase] > 0:
		return factor * perYear[otherBase] / perYear[base], true
	case base == Mile && otherBase == Kilometre:
		return factor * KilometresInAMile, true
	case base == Kilometre && otherBase == Mile:
		return factor / KilometresInAMile, true
	}
	return 1, false
}

// Months returns the length of Month, Quarter or Year in months, and 0 for any other unit.
func (u Unit) Months() int {
	switch u {
	case Month, Quarter, Year:
		return int(12 / perYear[u])
	}
	return 0
}

// KilometresInAMile is exact.
const KilometresInAMile = 1.609344

// IsDistance reports kilometres, miles, or a multiple of either.
func (u Unit) IsDistance() bool {
	_, base := u.Split()
	return base == Kilometre || base == Mile
}

// Plural returns the unit as it follows a number other than 1.
func (u Unit) Plural() string {
	if _, base := u.Split(); base == "" || base == Kilometre {
		return string(u)
	}
	return string(u) + "s"
}
