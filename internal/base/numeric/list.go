package numeric

// Map returns a value for each item.
func Map[T, U any](items []T, of func(T) U) []U {
	values := make([]U, len(items))
	for i, item := range items {
		values[i] = of(item)
	}
	return values
}

// Sum adds up a number for each item.
func Sum[T any, N int | float32 | float64](items []T, of func(T) N) (sum N) {
	for _, item := range items {
		sum += of(item)
	}
	return sum
}

// Total adds up numbers in their order, which floats.Sum does not.
func Total[N int | float32 | float64](values []N) N { return Sum(values, func(v N) N { return v }) }
