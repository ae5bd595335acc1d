// Package design has only tests. They hold the module to its rules on imports, and to its released API.
package design
