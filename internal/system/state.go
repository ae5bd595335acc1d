package system

// A State is a packed string of bits that goes on with zeros for ever. It is never
// shorter than its system's initial state, and zero words past that length mean nothing.
type State = []uint64

// Trim drops the meaningless zero words of a state whose system starts with width words.
func Trim(s State, width int) State {
	for len(s) > width && s[len(s)-1] == 0 {
		s = s[:len(s)-1]
	}
	return s
}

// Equal reports whether a and b are the same state.
func Equal(a, b State) bool { return Difference(a, b) == 0 }

// Difference is zero if a and b are the same state. No branch depends on their words.
func Difference(a, b State) (differ uint64) {
	if len(a) > len(b) {
		a, b = b, a
	}
	for i, word := range b {
		if i < len(a) {
			word ^= a[i]
		}
		differ |= word
	}
	return differ
}

// CopyRows copies the rows of src to the starts of the rows of dst, which are no shorter.
func CopyRows(dst []uint64, dstStride int, src []uint64, srcStride int) {
	for ; len(src) > 0; src, dst = src[srcStride:], dst[dstStride:] {
		copy(dst, src[:srcStride])
	}
}

// SetRow sets a row to state. For a word or two, a loop beats a call to memmove.
func SetRow(row []uint64, state State) {
	for i := range row {
		row[i] = 0
		if i < len(state) {
			row[i] = state[i]
		}
	}
}

// FillRows sets every row of dst to state.
func FillRows(dst []uint64, stride int, state State) {
	for column := range stride {
		var word uint64
		if column < len(state) {
			word = state[column]
		}
		for at := column; at < len(dst); at += stride {
			dst[at] = word
		}
	}
}
