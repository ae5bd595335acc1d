//go:build mpi

package cluster

/*
#cgo !mpicc pkg-config: mpi-c
#include <mpi.h>
#include <sched.h>
#include <stdint.h>
#include <stdlib.h>
#include <unistd.h>

// Calls come from one goroutine at a time, but not always from the same thread.
static int start(int *rank, int *ranks) {
	int provided;
	MPI_Init_thread(NULL, NULL, MPI_THREAD_SERIALIZED, &provided);
	MPI_Comm_rank(MPI_COMM_WORLD, rank);
	MPI_Comm_size(MPI_COMM_WORLD, ranks);
	return provided >= MPI_THREAD_SERIALIZED;
}

// MPI's own waiting keeps a core busy, also through the minutes that rank 0 may work alone.
static void await(int count, MPI_Request *requests) {
	double began = MPI_Wtime();
	for (int done = 0;;) {
		MPI_Testall(count, requests, &done, MPI_STATUSES_IGNORE);
		if (done) return;
		double waited = MPI_Wtime() - began;
		if (waited < 0.004) sched_yield();
		else usleep(waited < 0.16 ? (useconds_t)(waited * 1e6 / 32) : 5000);
	}
}

static void exchange_sizes(int64_t *out, int64_t *in) {
	MPI_Request request;
	MPI_Ialltoall(out, 1, MPI_INT64_T, in, 1, MPI_INT64_T, MPI_COMM_WORLD, &request);
	await(1, &request);
}

// Counts and offsets of MPI_Alltoallv have 32 bits, so the bytes go in pieces, at offsets of our own.
static void exchange_bytes(int ranks, char *out, int64_t *out_sizes, char *in, int64_t *in_sizes, int64_t piece) {
	int count = 0;
	for (int r = 0; r < ranks; r++) count += (out_sizes[r] + piece - 1) / piece + (in_sizes[r] + piece - 1) / piece;
	MPI_Request *requests = malloc((count + 1) * sizeof *requests), *next = requests;
	if (requests == NULL) MPI_Abort(MPI_COMM_WORLD, 4);
	for (int r = 0; r < ranks; in += in_sizes[r++])
		for (int64_t at = 0; at < in_sizes[r]; at += piece)
			MPI_Irecv(in + at, (int)(in_sizes[r] - at < piece ? in_sizes[r] - at : piece), MPI_BYTE, r, 0, MPI_COMM_WORLD, next++);
	for (int r = 0; r < ranks; out += out_sizes[r++])
		for (int64_t at = 0; at < out_sizes[r]; at += piece)
			MPI_Isend(out + at, (int)(out_sizes[r] - at < piece ? out_sizes[r] - at : piece), MPI_BYTE, r, 0, MPI_COMM_WORLD, next++);
	await(count, requests);
	free(requests);
}
*/
import "C"

import (
	"errors"
	"runtime"
	"slices"
	"unsafe"
)

// pieceBytes is the longest message.
const pieceBytes = 1 << 20

type world struct {
	rank              int
	outSizes, inSizes []C.int64_t
	out, in           []byte
}

// Start joins the job that this process was launched in. leave must be its last use.
// MPI ends the whole job if a call fails or a rank is lost.
func Start() (x Exchange, leave func(), err error) {
	var rank, ranks C.int
	started, leaving := make(chan bool), make(chan struct{})
	go func() {
		// The thread that starts MPI must also end it.
		runtime.LockOSThread()
		started <- C.start(&rank, &ranks) != 0
		<-leaving
		C.MPI_Finalize()
		close(started)
	}()
	leave = func() {
		close(leaving)
		<-started
	}
	if !<-started {
		leave()
		return nil, nil, errors.New("this MPI library cannot be called from several threads; use one that has MPI_THREAD_SERIALIZED")
	}
	return &world{rank: int(rank), outSizes: make([]C.int64_t, ranks), inSizes: make([]C.int64_t, ranks)}, leave, nil
}

func (w *world) Rank() int  { return w.rank }
func (w *world) Ranks() int { return len(w.inSizes) }

func (w *world) AllToAll(out [][]byte) [][]byte {
	own := out[w.rank]
	w.out = w.out[:0]
	for rank, data := range out {
		if rank == w.rank {
			data = nil
		}
		w.out, w.outSizes[rank] = append(w.out, data...), C.int64_t(len(data))
	}
	C.exchange_sizes(&w.outSizes[0], &w.inSizes[0])
	total := 0
	for _, size := range w.inSizes {
		total += int(size)
	}
	w.in = slices.Grow(w.in[:0], total+len(own))[:total+len(own)]
	copy(w.in[total:], own)
	C.exchange_bytes(C.int(len(out)), start(w.out), &w.outSizes[0], start(w.in), &w.inSizes[0], pieceBytes)
	in, rest := make([][]byte, len(out)), w.in
	for rank, size := range w.inSizes {
		in[rank], rest = rest[:size:size], rest[size:]
	}
	in[w.rank] = rest
	return in
}

func start(data []byte) *C.char { return (*C.char)(unsafe.Pointer(unsafe.SliceData(data))) }
