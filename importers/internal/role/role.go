// Package role names what a column can mean.
package role

import "slices"

// Role is what a column means.
type Role string

// The roles. Each has a label below, and a constant in package importers.
const (
	Ignore         Role = "ignore"
	Time           Role = "time"
	Status         Role = "status"
	Count          Role = "count"
	Removed        Role = "removed"
	Start          Role = "start"
	End            Role = "end"
	Entry          Role = "entry"
	Mode           Role = "mode"
	Group          Role = "group"
	FailureAge     Role = "failure-age"
	SuspensionAge  Role = "suspension-age"
	FailedCount    Role = "failed-count"
	SuspendedCount Role = "suspended-count"
	InServiceDate  Role = "in-service-date"
	FailureDate    Role = "failure-date"
	EndDate        Role = "end-date"
	Asset          Role = "asset"
	EventDate      Role = "event-date"
	Event          Role = "event"
	Lot            Role = "lot"
	Shipped        Role = "shipped"
	Returns        Role = "returns"
	From           Role = "from"
	To             Role = "to"
	Part           Role = "part"
	LaterFailure   Role = "later-failure"
	MeterOn        Role = "meter-on"
	MeterOff       Role = "meter-off"
	AtRisk         Role = "at-risk"
	StillRunning   Role = "still-running"
	FailedSoFar    Role = "failed-so-far"
	Tested         Role = "tested"
	AgeUnit        Role = "age-unit"
	GroupAges      Role = "group-ages"
	TimeOfDay      Role = "time-of-day"
	AssetFailures  Role = "asset-failures"
	ReportDate     Role = "report-date"
	Odometer       Role = "odometer"
	Cost           Role = "cost"
)

var labels = []struct {
	role  Role
	label string
}{
	{Ignore, "Not used"},
	{Time, "Age"},
	{Status, "Status"},
	{Count, "Count"},
	{Mode, "Failure mode"},
	{Group, "Group"},
	{Start, "Interval start"},
	{End, "Interval end"},
	{Entry, "Entry age"},
	{Removed, "Units removed"},
	{FailureAge, "Age at failure"},
	{SuspensionAge, "Age at suspension"},
	{MeterOn, "Meter when fitted"},
	{MeterOff, "Meter when removed"},
	{GroupAges, "Ages of one group"},
	{AgeUnit, "Unit of age"},
	{FailedCount, "Number failed"},
	{SuspendedCount, "Number suspended"},
	{FailedSoFar, "Number failed so far"},
	{Tested, "Number tested"},
	{AtRisk, "Number at risk"},
	{StillRunning, "Number still running"},
	{InServiceDate, "In-service date"},
	{FailureDate, "Failure date"},
	{EndDate, "End date"},
	{Asset, "Asset"},
	{EventDate, "Event date"},
	{TimeOfDay, "Time of day"},
	{Event, "Event"},
	{Part, "Part renewed"},
	{LaterFailure, "Later failure"},
	{AssetFailures, "Failures of one asset"},
	{Lot, "Shipment period"},
	{Shipped, "Units shipped"},
	{Returns, "Returns"},
	{ReportDate, "Date reported"},
	{Odometer, "Odometer"},
	{Cost, "Cost of the claim"},
	{From, "Type fitted"},
	{To, "Next type"},
}

// All returns every role, in the order for a picker.
func All() []Role {
	roles := make([]Role, len(labels))
	for i, r := range labels {
		roles[i] = r.role
	}
	return roles
}

// Shared reports whether several columns may have the role.
func (r Role) Shared() bool {
	return slices.Contains([]Role{Ignore, Returns, LaterFailure, GroupAges, AssetFailures, Cost}, r)
}

// Label returns the name of the role for people.
func (r Role) Label() string {
	for _, known := range labels {
		if known.role == r {
			return known.label
		}
	}
	return "Automatic"
}
