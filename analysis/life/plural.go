package life

// Plural returns the unit as it follows a number other than 1.
func (u Unit) Plural() string {
	if _, base := u.Split(); base == "" || base == Kilometre {
		return string(u)
	}
	return string(u) + "s"
}
