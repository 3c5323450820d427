function makeRing(members) {
  const last = { member: members, next: null };
  let ring = last;
  for (let n = members - 1; n > 0; n--) ring = { member: n, next: ring };
  last.next = ring;
  return last;
}

function advance(ring, steps) {
  for (; steps > 0; steps--) ring = ring.next;
  return ring;
}

function survivor(ring) {
  while (ring !== ring.next) {
    ring = advance(ring, 6);
    ring.next = ring.next.next;
  }
  return ring.member;
}

function total() {
  let found = 0;
  for (let members = 1; members <= size; members++) found += survivor(makeRing(members));
  return found;
}

total()
