package checker

// VerifyBy is Verify with a list of methods.
var VerifyBy = verify
