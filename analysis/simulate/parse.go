package simulate

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

var (
	repeatSign  = regexp.MustCompile(`\s*[x×*]\s*`)
	patternName = regexp.MustCompile(`^(complete|type[- ]?(?:ii|2)|early|even|late)\b(.*)$`)
)

// ParseScheme reads a scheme in one of three forms:
//
//	3,3,2,0x5      the units withdrawn at each failure; 0x5 is five zeros
//	16: 3,3,2,0x5  the same, checked against the units on test
//	early 16 8     a Pattern, the units and the failures; also "early 8 of 16"
//
// A pattern without numbers takes the units and failures given here.
func ParseScheme(text string, units, failures int) (Scheme, error) {
	text = strings.ToLower(strings.TrimSpace(text))
	if match := patternName.FindStringSubmatch(text); match != nil {
		return parsePattern(match[1], match[2], units, failures)
	}
	size, list, sized := strings.Cut(text, ":")
	if !sized {
		return parseList(text)
	}
	units, err := strconv.Atoi(strings.TrimSpace(size))
	if err != nil {
		return nil, errForm
	}
	s, err := parseList(list)
	if err = cmp.Or(err, s.CheckUnits(units)); err != nil {
		return nil, err
	}
	return s, nil
}

var errForm = errors.New("write the units withdrawn at each failure, such as 3,3,2,0x5, " +
	"or one of complete, type-II, early, even and late with the units and the failures, such as early 16 8")

func words(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(",;:/()[]", r) })
}

func parsePattern(name, rest string, units, failures int) (Scheme, error) {
	p := TypeII
	if i := slices.Index(patternNames, name); i >= 0 {
		p = Pattern(i)
	}
	parts := words(rest)
	if len(parts) == 3 && parts[1] == "of" {
		parts = []string{parts[2], parts[0]}
	}
	if len(parts) > 2 {
		return nil, errForm
	}
	sizes := []int{units, failures}
	for i, part := range parts {
		var err error
		if sizes[i], err = strconv.Atoi(part); err != nil {
			return nil, errForm
		}
	}
	switch {
	case p == Complete && len(parts) < 2:
		sizes[1] = sizes[0]
	case len(parts) == 1:
		return nil, fmt.Errorf("give the failures after the units, such as %v %d %d", p, sizes[0], (sizes[0]+1)/2)
	}
	return NewScheme(p, sizes[0], sizes[1])
}

func parseList(text string) (Scheme, error) {
	var s Scheme
	for _, part := range words(repeatSign.ReplaceAllString(text, "x")) {
		value, times, repeated := strings.Cut(part, "x")
		if !repeated {
			times = "1"
		}
		withdrawn, badValue := strconv.Atoi(value)
		n, badTimes := strconv.Atoi(times)
		switch {
		case badValue != nil || badTimes != nil || n < 1:
			return nil, fmt.Errorf("%q is not a whole number, or one repeated: %w", part, errForm)
		case n > MostUnits-len(s):
			return nil, errTooLarge
		}
		s = append(s, slices.Repeat([]int{withdrawn}, n)...)
	}
	if len(s) == 0 {
		return nil, errForm
	}
	if err := s.Validate(); err != nil {
		return nil, err
	}
	return s, nil
}

// IsList reports a list of withdrawals, which unlike the other forms that ParseScheme
// reads does not state the units on test.
func IsList(text string) bool {
	return !strings.Contains(text, ":") && !patternName.MatchString(strings.ToLower(strings.TrimSpace(text)))
}
