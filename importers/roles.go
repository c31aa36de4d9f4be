package importers

import "relkit/importers/internal/role"

// Role is what a column means. Its Label method returns its name for people.
type Role = role.Role

// The roles. The empty Role leaves a column to detection.
const (
	RoleIgnore         = role.Ignore         // ignore
	RoleTime           = role.Time           // time
	RoleStatus         = role.Status         // status
	RoleCount          = role.Count          // count
	RoleRemoved        = role.Removed        // removed
	RoleStart          = role.Start          // start
	RoleEnd            = role.End            // end
	RoleEntry          = role.Entry          // entry
	RoleMode           = role.Mode           // mode
	RoleGroup          = role.Group          // group
	RoleFailureAge     = role.FailureAge     // failure-age
	RoleSuspensionAge  = role.SuspensionAge  // suspension-age
	RoleFailedCount    = role.FailedCount    // failed-count
	RoleSuspendedCount = role.SuspendedCount // suspended-count
	RoleInServiceDate  = role.InServiceDate  // in-service-date
	RoleFailureDate    = role.FailureDate    // failure-date
	RoleEndDate        = role.EndDate        // end-date
	RoleAsset          = role.Asset          // asset
	RoleEventDate      = role.EventDate      // event-date
	RoleEvent          = role.Event          // event
	RoleLot            = role.Lot            // lot
	RoleShipped        = role.Shipped        // shipped
	RoleReturns        = role.Returns        // returns
	RoleFrom           = role.From           // from
	RoleTo             = role.To             // to
	RolePart           = role.Part           // part
	RoleLaterFailure   = role.LaterFailure   // later-failure
	RoleMeterOn        = role.MeterOn        // meter-on
	RoleMeterOff       = role.MeterOff       // meter-off
	RoleAtRisk         = role.AtRisk         // at-risk
	RoleStillRunning   = role.StillRunning   // still-running
	RoleFailedSoFar    = role.FailedSoFar    // failed-so-far
	RoleTested         = role.Tested         // tested
	RoleAgeUnit        = role.AgeUnit        // age-unit
	RoleGroupAges      = role.GroupAges      // group-ages
	RoleTimeOfDay      = role.TimeOfDay      // time-of-day
	RoleAssetFailures  = role.AssetFailures  // asset-failures
	RoleReportDate     = role.ReportDate     // report-date
	RoleOdometer       = role.Odometer       // odometer
	RoleCost           = role.Cost           // cost
)

// Roles returns every role, in the order for a picker.
func Roles() []Role { return role.All() }
